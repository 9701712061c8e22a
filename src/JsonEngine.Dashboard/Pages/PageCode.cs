using System.Security.Cryptography;
using System.Text;

namespace JsonEngine.Dashboard.Pages;

/// <summary>
/// The script and style of a page: those that both pages share, then its own. They stand in the page itself, whose policy allows them
/// by their hashes and allows nothing else. The script makes only text nodes of logged text, and the policy forbids it to make markup.
/// </summary>
internal sealed class PageCode(string[] scripts, string[] styles)
{
    private static readonly string[] Shared = ["dom.js", "format.js", "charts.js", "tables.js", "sections.js", "board.js"];

    public string Script { get; } = $"'use strict';\n{Read([.. Shared, .. scripts])}";

    public string Style { get; } = Read(["base.css", .. styles]);

    public string Policy => $"default-src 'none'; script-src {HashOf(Script)}; style-src {HashOf(Style)}; img-src data:; "
        + "base-uri 'none'; form-action 'none'; require-trusted-types-for 'script'";

    private static string HashOf(string code) => $"'sha256-{Convert.ToBase64String(SHA256.HashData(Encoding.UTF8.GetBytes(code)))}'";

    // A browser hashes code with its line ends normalised, however a checkout has them.
    private static string Read(string[] names) => string.Join('\n', names.Select(name =>
    {
        using var reader = new StreamReader(typeof(PageCode).Assembly.GetManifestResourceStream(name)!);
        return reader.ReadToEnd().ReplaceLineEndings("\n");
    }));
}
