"""Results on a map: laid out, on a page and on paper."""
