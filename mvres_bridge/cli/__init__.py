"""The `mvres` command, a file for each of its commands."""
