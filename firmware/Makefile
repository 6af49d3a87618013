# The digitizer node; ../docs/rig-nodes.md says how to wire and flash one.
#
#   make NODE=A                            build/A.hex, for the node with that identity
#   make flash NODE=A PORT=/dev/ttyUSB0    the same, written through the Arduino boot loader
#   make simulator                         build/simulator, which runs such images in simavr
#   make test                              the protocol's test vectors, on this computer

NODE       ?= A
PROGRAMMER ?= -c arduino -b 57600 -P $(PORT)

WARNINGS  = -std=gnu11 -Wall -Wextra -Wshadow -Wstrict-prototypes -Werror
AVR_FLAGS = $(WARNINGS) -mmcu=atmega328p -DF_CPU=8000000UL -O2 -flto

.PHONY: image flash simulator test clean
.PRECIOUS: build/%.elf

image: build/$(NODE).hex

flash: build/$(NODE).hex
	$(if $(filter file,$(origin NODE)),$(error name the node: make flash NODE=A PORT=/dev/ttyUSB0))
	$(if $(filter -P,$(lastword $(PROGRAMMER))),$(error name the port: make flash NODE=$(NODE) PORT=/dev/ttyUSB0))
	avrdude -p m328p $(PROGRAMMER) -U flash:w:$<:i

simulator: build/simulator

test: build/vectors
	$< test/vectors.txt

clean:
	rm -rf build

build/%.elf: $(wildcard node/*) Makefile | build
	@echo '$*' | grep -Eqx '[A-Za-z0-9_-]{1,8}' || { echo 'NODE must be 1 to 8 letters, digits, - or _' >&2; exit 1; }
	avr-gcc $(AVR_FLAGS) -DIDENTITY='"$*"' -o $@ $(filter %.c,$^)

build/%.hex: build/%.elf
	avr-objcopy -O ihex -j .text -j .data $< $@

build/simulator: $(wildcard simulator/*) Makefile | build
	$(CC) $(WARNINGS) -O2 -D_GNU_SOURCE -isystem /usr/include/simavr -o $@ $(filter %.c,$^) -lsimavr -lm

build/vectors: test/vectors.c node/protocol.c node/protocol.h Makefile | build
	$(CC) $(WARNINGS) -O2 -o $@ $(filter %.c,$^)

build:
	mkdir -p $@
