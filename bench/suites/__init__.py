"""The measurements. Each suite reports a table, and docs/performance.md says what that means."""
