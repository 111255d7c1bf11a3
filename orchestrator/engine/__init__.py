"""The loop that steps plants beside controllers."""
