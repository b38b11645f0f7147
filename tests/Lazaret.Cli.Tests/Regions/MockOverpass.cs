using System.Net;
using System.Net.Sockets;
using System.Text;

namespace Lazaret.Cli.Tests.Regions;

/// <summary>A server on the loopback address that gives its answers in turn, repeating the last.</summary>
internal sealed class MockOverpass : IDisposable
{
    private readonly TcpListener listener = new(IPAddress.Loopback, 0);

    public MockOverpass(params string[] answers)
    {
        listener.Start();
        new Thread(() => Serve(answers)) { IsBackground = true }.Start();
    }

    public string Endpoint => $"http://{listener.LocalEndpoint}/api/interpreter";

    /// <summary>Each request's head, and then its decoded form.</summary>
    public List<string> Requests { get; } = [];

    public static string Answer(int status, string body = "", string headers = "", int missingBytes = 0) =>
        $"HTTP/1.1 {status} X\r\n{headers}Content-Length: {Encoding.UTF8.GetByteCount(body) + missingBytes}\r\nConnection: "
        + $"close\r\n\r\n{body}";

    public void Dispose() => listener.Dispose();

    private void Serve(string[] answers)
    {
        try
        {
            while (true)
            {
                using TcpClient client = listener.AcceptTcpClient();
                using var reader = new StreamReader(client.GetStream());
                List<string> head = [];
                while (reader.ReadLine() is { Length: > 0 } line)
                {
                    head.Add(line);
                }

                char[] form = new char[int.Parse(
                    head.Single(line => line.StartsWith("Content-Length", StringComparison.Ordinal)).Split(':')[1], null)];
                reader.ReadBlock(form);
                Requests.Add($"{string.Join('\n', head)}\n\n{WebUtility.UrlDecode(new string(form))}");
                client.GetStream().Write(Encoding.UTF8.GetBytes(answers[Math.Min(Requests.Count, answers.Length) - 1]));
            }
        }
        catch (Exception error) when (error is SocketException or IOException or InvalidOperationException)
        {
            // The test has ended.
        }
    }
}
