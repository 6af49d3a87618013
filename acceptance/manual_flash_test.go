//go:build acceptance

package acceptance

import (
	"bufio"
	"bytes"
	"fmt"
	"io"
	"os"
	"regexp"

	"golang.org/x/sys/unix"

	"tsuji/internal/testkit"
)

// runFlash gives avrdude a boot loader to talk to, and compares its memory with the image.
func runFlash(s scratchSystem, e example) {
	line := e.text
	if line == "make flash" {
		line = "make -C firmware flash NODE=B PORT=/dev/ttyUSB0"
	}
	terminal, err := os.OpenFile("/dev/ptmx", os.O_RDWR|unix.O_NOCTTY, 0)
	testkit.Must(s, err)
	defer func() { _ = terminal.Close() }()
	number, err := unix.IoctlGetInt(int(terminal.Fd()), unix.TIOCGPTN)
	testkit.Must(s, err)
	testkit.Must(s, unix.IoctlSetPointerInt(int(terminal.Fd()), unix.TIOCSPTLCK, 0))
	flashed := make(chan []byte, 1)
	go func() { flashed <- bootLoader(terminal) }()

	node := regexp.MustCompile(`NODE=(\S+)`).FindStringSubmatch(line)[1]
	s.run(fmt.Sprintf("ln -sf /dev/pts/%d /dev/ttyUSB0; %s; rm /dev/ttyUSB0", number, line), "flash verified")
	image := s.run("avr-objcopy -I ihex -O binary firmware/build/" + node + ".hex /tmp/image; cat /tmp/image")
	if len(image) < 1000 || !bytes.HasPrefix(<-flashed, []byte(image)) {
		s.Errorf("the chip does not hold the image of %d bytes", len(image))
	}
}

// bootLoader answers as an Arduino's does, in version 1 of the STK500 protocol,
// until the port is closed. It returns the ATmega328P's flash memory.
func bootLoader(port io.ReadWriter) []byte {
	const inSync, ok = 0x14, 0x10
	flash, address, input := bytes.Repeat([]byte{0xff}, 32<<10), 0, bufio.NewReader(port)
	take := func(n int) []byte {
		data := make([]byte, n)
		_, _ = io.ReadFull(input, data) // the next command finds the end
		return data
	}
	for {
		command, err := input.ReadByte()
		if err != nil {
			return flash
		}
		var reply []byte
		switch args := take(map[byte]int{'A': 1, 'B': 20, 'E': 5, 'U': 2, 'V': 4, 'd': 3, 't': 3}[command]); command {
		case 'A': // a parameter, such as the version
			reply = []byte{4}
		case 'V': // an instruction for the chip, which a boot loader ignores
			reply = []byte{0}
		case 'u':
			reply = []byte{0x1e, 0x95, 0x0f} // the signature
		case 'U':
			address = 2 * (int(args[0]) | int(args[1])<<8)
		case 'd':
			copy(flash[address:], take(int(args[0])<<8|int(args[1])))
		case 't':
			reply = flash[address:][:int(args[0])<<8|int(args[1])]
		}
		take(1) // the end of the command
		_, _ = port.Write(append(append([]byte{inSync}, reply...), ok))
	}
}
