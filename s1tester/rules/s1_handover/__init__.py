"""A whole S1 handover: what each eNB does, held against what the other one shows."""
