"""The frame that every explorer shares: controls, charts, messages and export."""
