"""The command line, the REPL, drawings and the browser lab."""
