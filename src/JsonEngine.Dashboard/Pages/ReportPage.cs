using System.Text;
using System.Text.Json;

namespace JsonEngine.Dashboard.Pages;

/// <summary>One file that makes no request. Logged text is only ever in its JSON, where every &lt; is escaped.</summary>
internal static class ReportPage
{
    public static byte[] Render(ReportData data)
    {
        var code = new PageCode(["report.js"], []);
        return Encoding.UTF8.GetBytes($"""
            <!doctype html>
            <html lang="en" data-zone="UTC">
            <head>
            <meta charset="utf-8">
            <meta name="viewport" content="width=device-width, initial-scale=1">
            <meta http-equiv="Content-Security-Policy" content="{code.Policy}">
            <title>JsonEngine report</title>
            <link rel="icon" href="data:,">
            <style>{code.Style}</style>
            </head>
            <body>
            <noscript>This report draws its charts with JavaScript.</noscript>
            <script id="data" type="application/json">{JsonSerializer.Serialize(data, ReportJson.Default.ReportData)}</script>
            <script>{code.Script}</script>
            </body>
            </html>

            """);
    }
}
