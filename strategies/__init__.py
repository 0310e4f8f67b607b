"""The strategies and searches that come with nrw, each a plug-in like any other."""
