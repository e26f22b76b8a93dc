"""The live page of `beamstab serve`, on NiceGUI. It edits a member file, and holds no mechanics and no validation."""
