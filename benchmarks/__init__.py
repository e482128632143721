"""The measurements behind docs/evidence.md. Run ``python -m benchmarks --help``."""
