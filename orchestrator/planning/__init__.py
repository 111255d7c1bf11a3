"""Early-design tools that need no FMU: storage sizing, demand overlap and network design."""
