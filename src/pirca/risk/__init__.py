"""From shaking and vulnerability to damage, loss and people affected."""
