"""Rules, systems, queries, definitional trees and the analyses of systems."""
