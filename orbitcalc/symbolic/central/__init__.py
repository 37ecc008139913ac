"""`central --symbols`, where a user's formula stands in place of the laws, and its constants are symbols."""
