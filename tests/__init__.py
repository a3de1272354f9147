"""Tests for the LG RS-232 Displays integration."""
