"""Streams, and the engines that give a goal for a plan."""
