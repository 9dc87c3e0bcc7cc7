"""The browser app. It stores ordinary files, and runs the workflows on them in other processes."""
