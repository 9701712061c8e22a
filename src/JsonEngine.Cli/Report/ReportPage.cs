using System.Security.Cryptography;
using System.Text;
using System.Text.Json;

namespace JsonEngine.Cli.Report;

/// <summary>
/// Puts the figures, the style and the script in one file. Logged text is only ever in the JSON, where every &lt; is escaped, and the
/// script only makes text nodes of it. The page's own policy forbids any other script, and any request.
/// </summary>
internal static class ReportPage
{
    private static readonly string[] Scripts = ["dom.js", "format.js", "charts.js", "tables.js", "sections.js", "page.js"];

    public static byte[] Render(ReportData data)
    {
        string script = $"'use strict';\n{string.Join('\n', Scripts.Select(Asset))}";
        string hash = Convert.ToBase64String(SHA256.HashData(Encoding.UTF8.GetBytes(script)));
        return Encoding.UTF8.GetBytes($"""
            <!doctype html>
            <html lang="en">
            <head>
            <meta charset="utf-8">
            <meta name="viewport" content="width=device-width, initial-scale=1">
            <meta http-equiv="Content-Security-Policy" content="default-src 'none'; img-src data:; style-src 'unsafe-inline'; script-src 'sha256-{hash}'">
            <title>JsonEngine report</title>
            <link rel="icon" href="data:,">
            <style>{Asset("report.css")}</style>
            </head>
            <body>
            <noscript>This report draws its charts with JavaScript.</noscript>
            <script id="data" type="application/json">{JsonSerializer.Serialize(data, ReportJson.Default.ReportData)}</script>
            <script>{script}</script>
            </body>
            </html>

            """);
    }

    // A browser hashes the script with its line ends normalised, however a checkout has them.
    private static string Asset(string name)
    {
        using var reader = new StreamReader(typeof(ReportPage).Assembly.GetManifestResourceStream(name)!);
        return reader.ReadToEnd().ReplaceLineEndings("\n");
    }
}
