using System.Text;

namespace JsonEngine.Dashboard.Pages;

/// <summary>The one page of all views. It holds no data: its script reads the address, and asks for that.</summary>
internal static class DashboardPage
{
    private const string Icon = "data:image/svg+xml,%3Csvg xmlns='http://www.w3.org/2000/svg' viewBox='0 0 22 22'%3E"
        + "%3Crect width='22' height='22' rx='6' fill='%233b6fe0'/%3E"
        + "%3Cpath d='M6.5,15.5v-4M11,15.5v-9M15.5,15.5v-6' stroke='white' stroke-width='2.4' stroke-linecap='round'/%3E%3C/svg%3E";

    // The views are in the order of their tabs.
    private static readonly PageCode Code = new(
        [
            "address.js", "api.js", "controls.js", "range.js", "conversation.js", "scoring.js", "welcome.js",
            "overview.js", "calls.js", "traces.js", "explore.js", "ranking.js", "health.js", "shell.js",
        ],
        ["live.css"]);

    public static string Policy { get; } = $"{Code.Policy}; connect-src 'self'; frame-ancestors 'none'";

    public static byte[] Html { get; } = Encoding.UTF8.GetBytes($"""
        <!doctype html>
        <html lang="en">
        <head>
        <meta charset="utf-8">
        <meta name="viewport" content="width=device-width, initial-scale=1">
        <title>JsonEngine</title>
        <link rel="icon" href="{Icon}">
        <style>{Code.Style}</style>
        </head>
        <body>
        <noscript>This dashboard needs JavaScript.</noscript>
        <script>{Code.Script}</script>
        </body>
        </html>

        """);
}
