namespace ProbitFunctional.Data.Tests.Text;

public class SafeTextTests
{
    [Theory]
    [InlineData("âge 年齢 👩‍🎨", "âge 年齢 👩‍🎨")]
    [InlineData("\u001B[2Ja\r\n", @"\u001B[2Ja\u000D\u000A")]
    [InlineData("a\u009B\u202Eb\u2066", @"a\u009B\u202Eb\u2066")]
    public void Only_characters_that_steer_a_terminal_are_escaped(string text, string expected) => Assert.Equal(expected, SafeText.Terminal(text));

    [Fact]
    public void A_message_keeps_its_own_lines() => Assert.Equal("a\nb\\u0007", SafeText.TerminalLines("a\r\nb\a"));

    [Fact]
    public void A_long_value_is_cut_between_characters() =>
        Assert.Equal($"\"{new string('a', 79)}…\"", SafeText.Quote($"{new string('a', 79)}😀b"));

    [Theory]
    [InlineData("age", "age")]
    [InlineData("=1+1", "'=1+1")]
    [InlineData("-x", "'-x")]
    [InlineData(" @x", "' @x")]
    [InlineData("\t=1", @"\u0009=1")]
    [InlineData("a;=1", "\"a;'=1\"")]
    [InlineData("a,\"b\"", "\"a,\"\"b\"\"\"")]
    public void A_CSV_cell_stays_one_cell_of_text(string text, string expected) => Assert.Equal(expected, SafeText.CsvCell(text));
}
