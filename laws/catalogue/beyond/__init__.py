"""Laws that go beyond the paper."""
