import pytest

from hybrid_diac.decoding.model import Model
from hybrid_diac.model.container import DEFAULT_MODEL, ModelFile


@pytest.fixture(scope="session")
def shipped():
    return Model(ModelFile(DEFAULT_MODEL))
