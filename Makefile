.PHONY: demo test bench peers packages prerequisites

demo: prerequisites
	cargo cmpopt mincut --generate planted:n=4096,p=0.5,cut=200

test: prerequisites
	@scripts/need python3 python3 --version
	cargo test --workspace --locked
	scripts/check-python

bench: prerequisites
	cargo suites

peers: prerequisites
	benches/peers/run $(SECTIONS)

packages: prerequisites
	scripts/check-packages

prerequisites:
	@command -v cargo >/dev/null || { echo "Install Rust 1.89 or later first: https://rustup.rs" >&2; exit 1; }
	@scripts/need gcc cc --version
	@scripts/need m4 m4 --version
