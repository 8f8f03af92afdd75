"""VROOM's JSON: its problems in, and its solutions in and out. docs/vroom.md describes both."""
