"""References in arithmetic of many digits and unlimited range, for small graphs with any weights."""

import decimal
from decimal import Decimal

import mpmath
import numpy as np

ROOMY = decimal.Context(prec=80, Emax=decimal.MAX_EMAX, Emin=decimal.MIN_EMIN)


def decimals(matrix):
    return np.vectorize(Decimal, otypes=[object])(np.asarray(matrix, float))


def high_power(matrix, squarings):
    """A multiple of matrix ** (2 ** squarings), and the rate at which that grew."""
    logarithm = Decimal(0)
    for done in range(squarings):
        largest = matrix.max()
        if not largest:
            return matrix, Decimal(0)
        logarithm += largest.ln() / 2**done
        matrix = matrix / largest
        matrix = matrix @ matrix
    return matrix, logarithm.exp()


def perron(matrix):
    """Without negative weights: λ by Gelfand's formula, and where power iteration on A + λ I tends
    to from each single node, as columns."""
    with decimal.localcontext(ROOMY):
        exact = decimals(matrix)
        root = high_power(exact, 100)[1]
        if not root:
            return root, None
        return root, high_power(exact + root * np.eye(len(exact), dtype=int), 100)[0]


def unit(vector):
    with decimal.localcontext(ROOMY):
        return (vector / (vector * vector).sum().sqrt()).astype(float)


def eigenpairs(matrix, digits):
    """With any signs: the eigenvalues by falling real part, and their vectors of unit length."""
    with mpmath.workdps(digits):
        values, vectors = mpmath.eig(mpmath.matrix(matrix.tolist()))
        order = sorted(range(len(values)), key=lambda i: -mpmath.re(values[i]))
        columns = [vectors[:, i] / mpmath.norm(vectors[:, i], 2) for i in order]
        return [values[i] for i in order], [np.array([complex(x) for x in c]) for c in columns]


def lhn(matrix, root, alpha=0.5):
    """By the series (I + M)(I + M²)(I + M⁴)…, which has no subtraction."""
    with decimal.localcontext(ROOMY):
        exact = decimals(matrix)
        walks, power = np.eye(len(exact), dtype=int), exact * Decimal(alpha) / root
        for _ in range(16):
            walks, power = walks + walks @ power, power @ power
        out, into = (np.array([1 / d if d else 0 for d in exact.sum(axis=a)]) for a in (1, 0))
        return out[:, None] * walks * into
