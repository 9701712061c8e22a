using System.CommandLine;
using System.CommandLine.Help;
using JsonEngine.Json;

namespace JsonEngine.Cli.Terminal;

/// <summary>Wrong usage that only a command can see, such as two options that exclude each other.</summary>
internal sealed class UsageException(string message) : JsonEngineException(message);

internal static class Usage
{
    /// <summary>Reports what is wrong with a command line and gives the exit code; null when nothing is.</summary>
    public static int? Refuse(ParseResult parsed)
    {
        var command = parsed.CommandResult.Command;
        string[] problems = [.. Misspellings(parsed, command).Take(1)];
        problems = problems.Length > 0 ? problems : [.. parsed.Errors.Select(error => error.Message).Distinct()];
        if (problems.Length == 0 || parsed.Action is HelpWithExamples or HelpAction)
        {
            return null;
        }

        Array.ForEach(problems, Messages.Error);
        Messages.Plain($"See '{FullName(command)} --help'.");
        return ExitCode.Failed;
    }

    private static string FullName(Command command) =>
        command.Parents.FirstOrDefault() is Command parent ? $"{FullName(parent)} {command.Name}" : command.Name;

    private static IEnumerable<string> Misspellings(ParseResult parsed, Command command)
    {
        if (command.Subcommands.Count > 0)
        {
            return parsed.UnmatchedTokens.Select(word => Unknown("command", word, command.Subcommands.Select(known => known.Name)));
        }

        // An argument that takes paths would swallow an unknown option.
        var words = command.Arguments.SelectMany(argument => parsed.GetResult(argument)?.Tokens ?? [])
            .Select(token => token.Value)
            .Concat(parsed.UnmatchedTokens);
        return words
            .Where(word => word is ['-', '-', ..] or ['-', >= 'a' and <= 'z'])
            .Where(word => !Path.Exists(word) && parsed.Tokens.All(token => token.Value != "--"))
            .Select(word => Unknown("option", word.Split('=')[0], command.Options.Select(known => known.Name)));
    }

    private static string Unknown(string kind, string word, IEnumerable<string> known) =>
        $"Unknown {kind} '{word}'" + (Spelling.Nearest(word, known) is { } nearest ? $"; did you mean '{nearest}'?" : ".");
}
