"""The form for phones, what KoboToolbox and ODK Central export of it, and its photographs."""
