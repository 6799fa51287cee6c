"""Getting the course to a learner: copying lessons, starting Jupyter, checking the set-up."""
