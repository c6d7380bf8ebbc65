# lgf-paper, the driver of the experiments.
