"""A generated cohort in which the truth is known. Its scores say nothing about COVID-19."""
