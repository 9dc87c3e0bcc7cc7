"""A survey as the user described it, validated."""
