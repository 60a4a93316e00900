import numpy as np
from scipy import sparse

from darboux.base.ordering import Orderings, within_limits


def bandwidths(A):
    return Orderings(A).widths("stored")


def test_bandwidths_ignore_stored_zeros():
    A = sparse.coo_array(([1, 1, 0, 0], ([2, 0, 4, 0], [0, 1, 0, 4])), shape=(5, 5))
    assert bandwidths(A) == (2, 1)
    assert bandwidths(A.T.tocsr()) == (1, 2)
    assert bandwidths(sparse.csr_array((3, 3))) == (0, 0)


def test_a_shuffled_path_is_straightened_though_its_values_cancel():
    order = np.random.default_rng(0).permutation(30)
    A = sparse.csr_array((np.eye(30, k=1) - np.eye(30, k=-1))[order][:, order])
    permutation = Orderings(A).permutation("rcm")
    assert sorted(permutation) == list(range(30))
    assert bandwidths(A[permutation][:, permutation]) == (1, 1)


def test_an_empty_pattern_keeps_its_order():
    assert Orderings(sparse.csr_array((3, 3))).permutation("rcm").tolist() == [0, 1, 2]


def test_the_limits_are_inclusive_and_do_not_wrap_around():
    assert within_limits(10**7, 2, 2)
    assert not within_limits(10**7 + 1, 2, 2)
    assert within_limits(10**4, 1000, 1000)
    assert not within_limits(10**4, 1000, 1001)
    assert not within_limits(np.int32(2**16), np.int32(2**15), np.int32(2**15))
