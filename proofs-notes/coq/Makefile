# `make` builds all proofs, and `make c0` those of one language. Either fails unless each theorem
# and example in the language's Theorems.v rests on no axiom and on nothing admitted.
SOURCES := $(wildcard */*.v)
LANGUAGES := $(filter-out shared,$(sort $(patsubst %/,%,$(dir $(SOURCES)))))
COQC := coqc -q -noglob -Q . Keller

all: $(LANGUAGES)

shared: $(patsubst %.v,%.vo,$(wildcard shared/*.v))

.SECONDEXPANSION:
$(LANGUAGES): %: $$(addsuffix o,$$(wildcard $$*/*.v)) %/assumptions.log

%.vo: %.v
	$(COQC) $<

# One tuple of all the statements, so that Coq walks through the proofs only once.
%/assumptions.log: %/Theorems.vo Makefile
	{ echo 'From Keller.$* Require Import Theorems. Definition everything := (tt'; \
	  sed -nE "s/^ *(Theorem|Corollary|Lemma|Example) +([[:alnum:]_']+).*/, @\2/p" $*/Theorems.v; \
	  echo '). Print Assumptions everything.'; } > $*/.assumptions.v
	grep -q @ $*/.assumptions.v
	coqtop -q -Q . Keller -batch -l ./$*/.assumptions.v > $@
	grep -x 'Closed under the global context' $@ || { cat $@; false; }

%.d: %.v
	@coqdep -Q . Keller $< > $@

-include $(SOURCES:.v=.d)

clean:
	rm -f */*.vo */*.vok */*.vos */*.d */.*.aux .*.cache */.assumptions.v */assumptions.log

.DELETE_ON_ERROR:
.PHONY: all shared clean $(LANGUAGES)
