"""The laboratory: its register, the history of its instruments, issuing, and its page."""
