package report

import (
	"fmt"
	"io"
)

// exports.test.js builds the program with this file in package report, and with no other change.
func init() {
	exports = append(exports, Export{
		Name: "postcard", Extensions: []string{".card"}, ContentType: plainText,
		english: "Postcard", japanese: "絵はがき",
		documents: func(s Subject) ([]Document, error) {
			return single("greeting", func(w io.Writer) error {
				_, err := fmt.Fprintf(w, "Greetings from %s", s.Survey.ID)
				return err
			})
		},
	})
}
