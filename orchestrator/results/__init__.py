"""What a run leaves behind: signals, KPIs, run folders and reports."""
