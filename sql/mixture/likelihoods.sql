select fsum(log_likelihood) filter (not held_out), fsum(log_likelihood) filter (held_out)
from assignments
where component = 1
