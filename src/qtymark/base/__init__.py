"""What every other part shares: findings, errors, messages, options, locales, limits and files."""
