using System.Net;
using System.Security.Cryptography;
using System.Text;

namespace ProbitFunctional.Dashboard;

/// <summary>The one HTML document behind both pages. A report has a frame in it, and the live page asks for frames.</summary>
internal static class Document
{
    private static readonly string[] Modules = ["text.js", "figures.js", "estimates.js", "curve.js", "iterations.js", "chains.js", "page.js"];
    private static readonly byte[] Plotly = Encoding.UTF8.GetBytes($"{Asset("plotly.js")}\n{Asset("plotly.LICENSE.txt")}");
    private static readonly byte[] Script = Encoding.UTF8.GetBytes($"\"use strict\";\n{string.Join('\n', Modules.Select(Asset))}");

    /// <summary>The browser runs these two scripts and no other, and loads nothing. plotly.js writes styles of its own.</summary>
    private static readonly string Policy =
        $"default-src 'none'; script-src 'sha256-{Hash(Plotly)}' 'sha256-{Hash(Script)}'; style-src 'unsafe-inline'; img-src data:; base-uri 'none'; form-action 'none'";

    private static readonly Lazy<(byte[] Bytes, string Hash)> LiveDocument = new(() =>
    {
        using var stream = new MemoryStream();
        Write(stream, null);
        byte[] bytes = stream.ToArray();
        return (bytes, Hash(bytes));
    });

    public static string LivePolicy => $"{Policy}; connect-src 'self'";

    public static byte[] Live => LiveDocument.Value.Bytes;

    public static string LiveHash => LiveDocument.Value.Hash;

    /// <summary>A report, or for null the live page.</summary>
    public static void Write(Stream stream, Frame? frame)
    {
        void Put(string text) => stream.Write(Encoding.UTF8.GetBytes(text));
        void PutScript(string attributes, byte[] content)
        {
            Put($"<script{attributes}>");
            stream.Write(content);
            Put("</script>\n");
        }

        // A preview in a mail program runs no script, and still gets the verdict.
        string verdict = frame is null ? "" : $"<h2>{WebUtility.HtmlEncode(frame.Verdict.Headline)}</h2><p>{WebUtility.HtmlEncode(frame.Verdict.Message)}</p>";
        Put($"""
            <!DOCTYPE html>
            <html lang="en">
            <head>
            <meta charset="utf-8">
            <meta name="viewport" content="width=device-width, initial-scale=1">
            <meta http-equiv="Content-Security-Policy" content="{(frame is null ? LivePolicy : Policy)}">
            <link rel="icon" href="data:,">
            <title>{WebUtility.HtmlEncode(frame?.Title ?? "ProbitFunctional")}</title>
            <style>{Asset("page.css")}</style>
            </head>
            <body>
            <noscript>{verdict}<p>This page needs JavaScript to draw its tables and plots.</p></noscript>
            {Asset("page.html")}
            """);
        if (frame is not null)
        {
            PutScript(" id=\"frame\" type=\"application/json\"", FrameJson.Of(frame));
        }

        PutScript("", Plotly);
        PutScript("", Script);
        Put("</body>\n</html>\n");
    }

    /// <summary>With the line ends that a browser gives a script before it checks the hash.</summary>
    private static string Asset(string name)
    {
        using var reader = new StreamReader(typeof(Document).Assembly.GetManifestResourceStream(name)!);
        return reader.ReadToEnd().Replace("\r\n", "\n", StringComparison.Ordinal);
    }

    private static string Hash(byte[] bytes) => Convert.ToBase64String(SHA256.HashData(bytes));
}
