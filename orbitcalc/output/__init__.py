"""Ways to show a Solution. Nothing here knows any physics."""
