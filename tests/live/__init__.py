"""Tests against a real Home Assistant process, and the harness that runs one."""
