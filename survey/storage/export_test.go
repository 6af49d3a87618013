package storage

// FirstDigest is that of a result under the first rules.
func FirstDigest(s *Survey) string { return s.digest(firstRules) }
