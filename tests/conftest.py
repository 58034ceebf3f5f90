from hypothesis import HealthCheck, settings

# Seeded and quick. No deadline, because the first call of a kernel compiles it.
settings.register_profile(
    "quick",
    derandomize=True,
    max_examples=60,
    deadline=None,
    database=None,
    suppress_health_check=[HealthCheck.too_slow, HealthCheck.function_scoped_fixture],
)
settings.load_profile("quick")
