const all = (selector, root = document) => Array.from(root.querySelectorAll(selector));
const byId = (id) => document.getElementById(id);
const make = (tag, properties) => Object.assign(document.createElement(tag), properties);

// A large page holds its findings and its table compressed.
for (const outline of all("[data-packed]")) {
	const bytes = Uint8Array.from(atob(outline.dataset.packed), (character) => character.charCodeAt(0));
	const unpacked = new Blob([bytes]).stream().pipeThrough(new DecompressionStream("gzip"));
	outline.outerHTML = await new Response(unpacked).text();
}

const form = document.forms[0];
const fields = form.elements;
const map = byId("map");
const callers = Array.from(fields.caller.options, (option) => option.value).slice(1);
const cellOfCode = new Map(all("tr", byId("cells").content).map((row) => [row.dataset.code, row.cells[0]]));
const hasColumns = map.dataset.columns !== undefined;

// Unless the callers are the application's own, the second has only logged in, and each
// later one holds one authority.
const named = map.dataset.named !== undefined;
const PLAIN_LOGIN = 1;
const WIDENING = ["denied", "more", "depends", "allowed"];
const LONG_TEXT = 280;

// "ab3" stands for one cell of kind a, then three of kind b.
function cellsOf(row) {
	return Array.from(row.dataset.cells.matchAll(/(\D)(\d*)/g))
		.flatMap(([, code, times]) => Array(Number(times || 1)).fill(cellOfCode.get(code)));
}

function copyCell(route, column) {
	const cell = route.cells[column].cloneNode(true);
	cell.dataset.caller = callers[column];
	return cell;
}

const verdictOf = (route, column) => route.cells[column].className;
const reaches = (route, column) => ["allowed", "depends"].includes(verdictOf(route, column));
const adds = (route, column) => WIDENING.indexOf(verdictOf(route, column)) > WIDENING.indexOf(verdictOf(route, PLAIN_LOGIN));
const isAuthority = (column) => !named && column > PLAIN_LOGIN;

// Without columns, nothing else on a row shows who passes through the hierarchy.
function listCallers(route) {
	for (const verdict of ["allowed", "depends"]) {
		const names = callers.filter((name, column) => verdictOf(route, column) === verdict
			&& (named || (isAuthority(column) && adds(route, column))));
		if (names.length > 0) {
			route.row.cells[1].append(make("small", { textContent: verdict + ": " + names.join(", ") }));
		}
	}
}

function fold(element) {
	const button = make("button", { type: "button" });
	const toggle = () => {
		const folded = element.classList.toggle("folded");
		button.textContent = folded ? "Show all" : "Show less";
		button.ariaExpanded = String(!folded);
	};
	toggle();
	button.addEventListener("click", toggle);
	element.after(button);
}

// Lets a name break at its punctuation, and between its words if it has too little.
function allowBreaks(element) {
	for (const node of Array.from(element.childNodes).filter((child) => child instanceof Text)) {
		const parts = node.data.split(/(?<=\S{4}[/.:_(])(?=[^\s/*)'])|(?<=\w)(?=#)/)
			.flatMap((part) => /\w{24}/.test(part) ? part.split(/(?<=[a-z])(?=[A-Z])/) : part);
		if (parts.length > 1 && /\S{14}/.test(node.data)) {
			node.replaceWith(...parts.flatMap((part) => [make("wbr"), part]).slice(1));
		}
	}
}

// A word that is a caller's name also finds what that caller reaches under another name.
function textTest(word) {
	const columns = Array.from(callers.keys()).filter((column) => (named || isAuthority(column))
		&& [word, word.replace(/^role_/, "")].includes(callers[column].toLowerCase()));
	return (route) => route.text.includes(word) || columns.some((column) => reaches(route, column) && (named || adds(route, column)));
}

function verdictTest(verdict, column) {
	return (route) => column < 0 || verdict === "all"
		|| (verdict === "" ? reaches(route, column) : verdictOf(route, column) === verdict);
}

// Gives the test that a control's value makes of a route.
function testOf(name, value, column) {
	if (name === "verdict") {
		return verdictTest(value, column);
	}
	if (value === "" || name === "caller") {
		return () => true;
	}
	if (name === "text") {
		const words = value.toLowerCase().split(/\s+/).map(textTest);
		return (route) => words.every((test) => test(route));
	}
	if (name === "adds") {
		return (route) => adds(route, column);
	}
	return (route) => route.traits.includes(name === "finding" ? value : name);
}

let shownColumn = -1;

function showPickedColumn(column) {
	if (hasColumns || column === shownColumn) {
		return;
	}
	shownColumn = column;
	all(".picked").forEach((cell) => cell.remove());
	all(".heading th").forEach((heading) => heading.colSpan = (column < 0) ? 3 : 4);
	map.style.setProperty("--columns", (column < 0) ? 0 : 2);
	if (column >= 0) {
		const header = make("th", { scope: "col", className: "picked", textContent: callers[column] });
		allowBreaks(header);
		map.querySelector("thead tr").append(header);
		routes.forEach((route) => route.row.appendChild(copyCell(route, column)).classList.add("picked"));
	}
}

function update() {
	const column = fields.caller.selectedIndex - 1;
	const verdicts = form.querySelector("fieldset");
	// A disabled control is no part of the form's data, and so none of the address.
	verdicts.hidden = verdicts.disabled = column < 0;
	fields.adds.parentElement.hidden = fields.adds.disabled = !isAuthority(column);
	const chosen = Array.from(new FormData(form));
	const passing = (choices) => {
		const tests = choices.map(([name, value]) => testOf(name, value, column));
		return routes.filter((route) => tests.every((test) => test(route)));
	};

	showPickedColumn(column);
	const shown = new Set(passing(chosen));
	routes.forEach((route) => route.row.hidden = !shown.has(route));
	all("tbody", map).forEach((group) => group.hidden = !group.querySelector("[data-cells]:not([hidden])"));
	byId("count").value = shown.size + " of " + routes.length + " routes";
	byId("none").hidden = shown.size > 0;

	// Each count is that of the routes which choosing its control would show.
	for (const input of all("label > input:enabled", form)) {
		const others = chosen.filter(([name]) => name !== input.name);
		input.nextElementSibling.value = "(" + passing([...others, [input.name, input.value]]).length + ")";
	}
	form.classList.toggle("used", chosen.some(([, value]) => value !== ""));
}

// The choices go into the query, since a fragment would be lost on the way through a login form.
function writeAddress() {
	const address = new URL(location.href);
	all("[name]", form).forEach((field) => address.searchParams.delete(field.name));
	new FormData(form).forEach((value, name) => value !== "" && address.searchParams.set(name, value));
	history.replaceState(null, "", address);
}

function readAddress() {
	const query = new URLSearchParams(location.search);
	const unknown = [];
	for (const name of ["text", "caller", "finding", "verdict"].filter((each) => query.has(each))) {
		fields[name].value = query.get(name);
		if (name !== "text" && fields[name].value !== query.get(name)) {
			unknown.push(`The link's ${name} "${query.get(name)}" is not on this page, so it is ignored.`);
			fields[name].value = "";
		}
	}
	all("[type=checkbox]", form).forEach((box) => box.checked = query.has(box.name));
	Object.assign(byId("unknown"), { textContent: unknown.join(" "), hidden: unknown.length === 0 });
}

function changed() {
	byId("unknown").hidden = true;
	update();
	writeAddress();
}

const routes = all("[data-cells]").map((row) => ({
	row,
	cells: cellsOf(row),
	traits: (row.dataset.is ?? "").split(" "),
	text: all(":scope > :not([data-caller]) > *", row).map((part) => part.textContent).join(" ").toLowerCase()
}));
routes.filter((route) => !hasColumns && (named || route.traits.includes("hierarchy"))).forEach(listCallers);
all("td > *", map).filter((element) => element.textContent.length > LONG_TEXT).forEach(fold);
all("thead th, tbody th > *, td > *, #findings li > *").forEach(allowBreaks);

form.addEventListener("input", changed);
form.addEventListener("change", changed);
form.addEventListener("submit", (event) => event.preventDefault());
byId("clear").addEventListener("click", () => {
	form.reset();
	changed();
});
byId("no-script").remove();
form.hidden = false;
readAddress();
update();

// A finding that the address names is in a fold, and on a large page it was not there at first.
function showFinding() {
	const finding = byId(location.hash.slice(1));
	if (finding?.matches("#findings li")) {
		finding.closest("details").open = true;
		finding.scrollIntoView();
	}
}

addEventListener("hashchange", showFinding);
showFinding();
