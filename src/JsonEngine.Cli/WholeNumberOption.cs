using System.CommandLine;
using System.Globalization;
using System.Numerics;

namespace JsonEngine.Cli;

/// <summary>An option that takes a whole number. The parser's own complaint about any other value would name a .NET type.</summary>
internal sealed class WholeNumberOption<T> : Option<T?>
    where T : struct, IBinaryInteger<T>, IMinMaxValue<T>
{
    public WholeNumberOption(string name)
        : base(name)
    {
        HelpName = "n";
        CustomParser = result => result.Tokens[0].Value is var word && T.TryParse(word, CultureInfo.InvariantCulture, out T value)
            ? value
            : OptionValues.Refuse<T?>(result, word.All(char.IsAsciiDigit) ? $"a whole number up to {T.MaxValue}" : "a whole number");
    }
}
