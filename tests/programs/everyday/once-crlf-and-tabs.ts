// Line ends and tabs are kept, in the code and in a template.
export class Banner {
	private shown = false;

	show(): void {
		if (!this.shown) {
			this.shown = true;
			console.log(JSON.stringify(`a
			b`));
		}
	}
}
const banner = new Banner();
banner.show();
banner.show();
