"""Pictures of definitional trees, narrowing trees and reduction graphs."""
