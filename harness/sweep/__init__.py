"""Many runs: resuming, workers and launchers."""
