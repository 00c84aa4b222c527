"""The model, and the controls, plots and explorers on it. Statistics live in the core."""
