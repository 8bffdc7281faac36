# Builds the proofs, and fails unless each theorem in Theorems.v rests on no assumption.
THEOREMS := $(shell sed -n 's/^Theorem \([a-z_]*\).*/\1/p' Theorems.v)

check: Theorems.vo
	printf 'Print Assumptions %s.\n' $(THEOREMS) | coqtop -quiet -ri Theorems 2>&1 | sed 's/Fetching opaque.*//' | grep '[a-z]\{4\}' | tee assumptions.log
	test "$$(grep -c 'Closed under the global context' assumptions.log)" -eq $(words $(THEOREMS))

%.vo: %.v
	coqc $<

AM0.vo: C0.vo
Translation.vo: AM0.vo
Addresses.vo Simulation.vo: Translation.vo
Correctness.vo: Addresses.vo Simulation.vo
Theorems.vo: Correctness.vo

clean:
	rm -f *.vo *.vok *.vos *.glob .*.aux .lia.cache assumptions.log

.PHONY: check clean
