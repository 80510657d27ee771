from burnbook.cli import main

main(prog_name="burnbook")
