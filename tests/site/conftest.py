from tests.support.world import module_world, world  # noqa: F401
