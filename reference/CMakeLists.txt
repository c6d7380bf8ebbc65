# The tool that remakes the stored reference values.
