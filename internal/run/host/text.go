package host

// Substring gives count characters of s from the one numbered first. They must lie within s.
func Substring(s string, first, count int) string {
	s = s[offset(s, first):]
	return s[:offset(s, count)]
}

// offset is the place in s after so many characters.
func offset(s string, characters int) int {
	for at := range s {
		if characters == 0 {
			return at
		}
		characters--
	}
	return len(s)
}
