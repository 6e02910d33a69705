"""A quick sample of random equations, against their solves in NumPy."""

import unittest

from random_equations import trials


class RandomEquations(unittest.TestCase):
    def test_each_agrees_or_is_refused_with_a_cause(self) -> None:
        counts = trials(range(180))
        for verdict in counts:
            self.assertRegex(verdict, "^agrees|^refused: the program's form of it differs")
        self.assertGreaterEqual(counts["agrees"], 150, counts)


if __name__ == "__main__":
    unittest.main()
