"""The three directives: an edition's tables, the author's data, and the index of units."""
