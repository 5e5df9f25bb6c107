package graphio

func (d *dotReader) skipComments() {
	for d.skipBlanks(); ; d.skipBlanks() {
		switch c := d.peek(0); {
		case c == '#' || c == '/' && d.peek(1) == '/':
			d.skipLine()
		case c == '/' && d.peek(1) == '*':
			d.start += 2
			for d.peek(0) != endOfText && (d.peek(0) != '*' || d.peek(1) != '/') {
				d.advance()
			}
			d.advance()
			d.advance()
		default:
			return
		}
	}
}

// scan reads the next token. A fault ends the source.
func (d *dotReader) scan() {
	d.skipComments()
	d.token, d.tokenLine = d.token[:0], d.line
	inWord := func(c byte) bool {
		return isLetter(rune(c)) || isDigit(c) || c == '_' || c == '.' || c >= 0x80 && (c != 0xc2 || d.peek(1) != 0xa0)
	}
	switch c, next := d.peek(0), d.peek(1); {
	case c == '"':
		d.kind = dotString
		for d.quoted(); d.peek(0) == '+'; d.quoted() {
			d.advance()
			d.skipComments()
		}
	case c == '<':
		d.kind = dotString
		d.html()
	case c == '-' && (next == '-' || next == '>'):
		d.kind, d.token = dotEdge, append(d.token, d.advance(), d.advance())
	case inWord(c) || c == '-' && (isDigit(next) || next == '.'):
		d.kind, d.token = dotWord, d.appendWhile(append(d.token, d.advance()), inWord)
		if sign := d.peek(0); (sign == '-' || sign == '+') && isDigit(d.peek(1)) && isNumeric(string(d.token)+"0") && d.token[len(d.token)-1]|0x20 == 'e' {
			d.token = d.appendWhile(append(d.token, d.advance()), isDigit)
		}
	case c == '-':
		d.kind, d.token = '?', append(d.token, d.advance())
	default:
		d.kind, d.token = c, append(d.token, d.advance())
	}
}

// html makes a token of the text between matching angle brackets.
func (d *dotReader) html() {
	d.advance()
	for depth := 1; ; {
		c := d.advance()
		switch c {
		case '<':
			depth++
		case '>':
			if depth--; depth == 0 {
				return
			}
		case endOfText:
			d.unclosed("<")
			return
		}
		d.token = d.extend(d.token, c)
	}
}

// quoted adds a string to the token, and passes the space after it.
func (d *dotReader) quoted() {
	if d.advance() != '"' {
		d.unclosed("+")
		return
	}
	for c := d.advance(); c != '"'; c = d.advance() {
		switch next := d.peek(0); {
		case c == endOfText:
			d.unclosed(`"`)
			return
		case c == '\\' && next == '\n':
			d.advance()
		case c == '\\' && next == '"':
			d.token = d.extend(d.token, d.advance())
		case c == '\\' && next == '\\':
			d.token = d.extend(append(d.token, c), d.advance())
		default:
			d.token = d.extend(d.token, c)
		}
	}
	d.skipComments()
}

func (d *dotReader) unclosed(mark string) {
	d.stop(&Error{File: d.name, Line: d.tokenLine, Text: string(d.token), Problem: "the string is unfinished after its " + mark, Remedy: "close it, and check that the file is complete"})
}
