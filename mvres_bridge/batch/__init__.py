"""Independent calls, one a line, in parallel and resumable."""
