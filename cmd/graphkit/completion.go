package main

import (
	"fmt"
	"io"
	"strings"

	"github.com/urfave/cli/v2"

	"github.com/graphkit/graphkit/flow"
	"github.com/graphkit/graphkit/graphio"
	"github.com/graphkit/graphkit/internal/result"
)

func completionCommand() *cli.Command {
	return &cli.Command{
		Name:      "completion",
		Category:  categoryShell,
		Usage:     "write a completion script for bash, zsh or fish",
		ArgsUsage: "SHELL",
		Description: describe(`The script completes commands, flags, engines, formats and files. Load it from the shell's
			start-up file: source <(graphkit completion bash), likewise for zsh, or graphkit completion fish | source.`,
			"completion bash"),
		Action: action(runCompletion, "SHELL"),
	}
}

func runCompletion(j *job) error {
	var script string
	switch shell := j.flags.Args().First(); shell {
	case "bash":
		script = bashCompletion(j.flags.App)
	case "zsh":
		script = "(( $+functions[compdef] )) || { autoload -U compinit && compinit; }\n" +
			"autoload -U +X bashcompinit && bashcompinit\n" + bashCompletion(j.flags.App)
	case "fish":
		script = fishCompletion(j.flags.App)
	default:
		return fmt.Errorf("there is no completion for %q; choose from bash, zsh and fish", shell)
	}
	return j.write("", func(w io.Writer) error {
		_, err := io.WriteString(w, script)
		return err
	})
}

func spelled[T ~string](values []T) []string {
	names := make([]string, len(values))
	for i, value := range values {
		names[i] = string(value)
	}
	return names
}

// choices returns the values that a flag takes, if they are few.
func choices(flag string) string {
	switch flag {
	case "engine":
		return strings.Join(spelled(flow.Builtins()), " ")
	case "measure":
		return result.ByVolume + " " + result.ByVertices
	case "format", "to":
		return strings.Join(spelled(graphio.Formats()), " ")
	}
	return ""
}

func bashCompletion(app *cli.App) string {
	var names []string
	var flags strings.Builder
	for _, c := range app.Commands {
		names = append(names, c.Name)
		fmt.Fprintf(&flags, "      %s) offers='--help", c.Name)
		for _, flag := range c.Flags {
			flags.WriteString(" --" + flag.Names()[0])
		}
		flags.WriteString("' ;;\n")
	}
	return fmt.Sprintf(`_graphkit() {
  local word=${COMP_WORDS[COMP_CWORD]} before=${COMP_WORDS[COMP_CWORD-1]} offers=
  if [[ $COMP_CWORD == 1 || $COMP_CWORD == 2 && $before == help ]]; then
    offers='%s help --help --version'
  elif [[ $before == completion ]]; then
    offers='bash zsh fish'
  elif [[ $before == --engine ]]; then
    offers='%s'
  elif [[ $before == --measure ]]; then
    offers='%s'
  elif [[ $before == --format || $before == --to && ${COMP_WORDS[1]} == convert ]]; then
    offers='%s'
  elif [[ $word == -* ]]; then
    case ${COMP_WORDS[1]} in
%s    esac
  fi
  COMPREPLY=($(compgen -W "$offers" -- "$word"))
}
complete -o default -F _graphkit graphkit
`, strings.Join(names, " "), choices("engine"), choices("measure"), choices("format"), flags.String())
}

func fishCompletion(app *cli.App) string {
	var out strings.Builder
	quote := strings.NewReplacer(`\`, `\\`, "'", `\'`, "`", "").Replace
	fmt.Fprintln(&out, "complete -c graphkit -n '__fish_seen_subcommand_from completion' -x -a 'bash zsh fish'")
	fmt.Fprintln(&out, "complete -c graphkit -n __fish_use_subcommand -f -a help -d 'describe a command'")
	fmt.Fprintln(&out, "complete -c graphkit -n __fish_use_subcommand -l version -d 'give the release'")
	fmt.Fprintln(&out, "complete -c graphkit -l help -d 'give the flags and examples'")
	for _, c := range app.Commands {
		fmt.Fprintf(&out, "complete -c graphkit -n '__fish_use_subcommand; or __fish_seen_subcommand_from help' -f -a %s -d '%s'\n", c.Name, quote(c.Usage))
		for _, flag := range c.Flags {
			doc, name := flag.(cli.DocGenerationFlag), flag.Names()[0]
			fmt.Fprintf(&out, "complete -c graphkit -n '__fish_seen_subcommand_from %s' -l %s -d '%s'", c.Name, name, quote(doc.GetUsage()))
			switch text, ok := flag.(*cli.StringFlag); {
			case ok && text.TakesFile:
				fmt.Fprint(&out, " -r")
			case doc.TakesValue():
				fmt.Fprintf(&out, " -x -a '%s'", choices(name))
			}
			fmt.Fprintln(&out)
		}
	}
	return out.String()
}
