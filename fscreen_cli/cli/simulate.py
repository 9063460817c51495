import typer

app = typer.Typer(name="simulate")
