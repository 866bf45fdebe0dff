.PHONY: demo test test-build test-rust test-python lint bench peers tables packages portability prerequisites

# Cargo would look for this run's job server, which recipes do not get.
unexport MAKEFLAGS MFLAGS

PUBLIC_DATA := $(wildcard ../shared/data/answers.json)
RESULTS ?= target/peers/results.csv

demo: prerequisites
	@echo "Building cmpopt. The first build takes a few minutes, one of them on GMP alone."
	cargo build --release --locked --package cmpopt-cli
	cargo cmpopt mincut --generate planted:n=4096,p=0.5,cut=200

test: test-rust test-python
	@test -n "$(PUBLIC_DATA)" || echo "SKIPPED: the tests shown as ignored, which need the public data in ../shared (docs/data.md)"

# Naming the libraries builds Python's extension too, with the features that the tests have.
test-build: prerequisites
	@scripts/need python3 python3 --version
	cargo build --workspace --lib --tests --locked

test-rust: test-build
	cargo test --workspace --locked -- $(if $(PUBLIC_DATA),--include-ignored)

test-python: test-build
	scripts/check-python

# With the examples, dependencies have the features that clippy has just checked them with.
lint: test-build
	cargo lint
	cargo clippy --package cmpopt --no-default-features --locked -- -D warnings
	cargo clippy --package cmpopt-cuts --no-default-features --locked -- -D warnings
	RUSTDOCFLAGS="-D warnings" cargo doc --workspace --lib --examples --no-deps --locked

bench: prerequisites
	cargo bench --locked

peers: prerequisites
	benches/peers/install
	cargo build --release --locked --package cmpopt-cli --package cmpopt-python
	cargo race run $(RESULTS) $(RACES)

tables: prerequisites
	cargo race tables

packages: prerequisites
	scripts/check-packages

portability: prerequisites
	scripts/check-portability

prerequisites:
	@command -v cargo >/dev/null || { echo "Install Rust 1.89 or later first: https://rustup.rs" >&2; exit 1; }
	@scripts/need gcc cc --version
	@scripts/need m4 m4 --version
