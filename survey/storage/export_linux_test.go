package storage

// ForgetList makes the next List read every folder.
func ForgetList() { listed.Keep(nil) }
