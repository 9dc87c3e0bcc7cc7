"""The checks that interventions bring with them."""
