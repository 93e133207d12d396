"""What siunitx reads, rewritten in the notation of a role."""
