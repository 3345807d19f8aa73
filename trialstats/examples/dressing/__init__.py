"""A made-up two-arm trial: does a negative-pressure dressing prevent wound infection after abdominal surgery?"""
