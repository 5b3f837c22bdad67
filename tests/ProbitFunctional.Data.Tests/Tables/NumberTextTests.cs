using System.Globalization;

namespace ProbitFunctional.Data.Tests.Tables;

public class NumberTextTests
{
    [Fact]
    public void Random_digits_give_the_bits_that_the_runtime_parses()
    {
        var random = new Random(1);
        for (int trial = 0; trial < 300_000; trial++)
        {
            string digits = new string('0', random.Next(8) == 0 ? random.Next(6) : 0) + random.GetString("0123456789", random.Next(1, 23));
            string text = (random.Next(2) == 0 ? "-" : "")
                + (random.Next(8) == 0 ? digits : digits.Insert(random.Next(digits.Length + 1), "."))
                + (random.Next(4) == 0 ? random.Next(-25, 25).ToString(@"\e+00;\e-00", CultureInfo.InvariantCulture) : "");
            AssertParsesAsTheRuntimeDoes(text);
        }
    }

    [Fact]
    public void Numbers_at_and_beside_a_tie_are_rounded_as_the_runtime_rounds_them()
    {
        var random = new Random(2);
        for (int trial = 0; trial < 20_000; trial++)
        {
            // Between 2^52 and 2^53 doubles are whole numbers, so each half is a tie.
            long whole = random.NextInt64(1L << 52, 1L << 53);
            foreach (string fraction in new[] { ".5", ".500", ".499", ".501" })
            {
                AssertParsesAsTheRuntimeDoes(whole.ToString(CultureInfo.InvariantCulture) + fraction);
            }
        }
    }

    [Theory]
    [InlineData("")]
    [InlineData("-")]
    [InlineData(".")]
    [InlineData("-.")]
    [InlineData("1.2.3")]
    [InlineData("1,5")]
    [InlineData("1.5e")]
    [InlineData("1.5e+")]
    [InlineData("e5")]
    [InlineData("0x10")]
    [InlineData("1 000")]
    [InlineData("--1")]
    [InlineData("5-")]
    [InlineData("NaN")]
    public void Other_text_is_not_a_number(string text) => Assert.Equal(NumberForm.None, NumberText.Parse(text, '.', out _, out _));

    [Theory]
    [InlineData("007")]
    [InlineData("250.10")]
    [InlineData("-00.500")]
    [InlineData("0.0")]
    [InlineData("100")]
    [InlineData("0.00000012")]
    [InlineData("9007199254740991")]
    public void A_code_is_spelled_back_as_it_was_written(string text)
    {
        Assert.Equal(NumberForm.Plain, NumberText.Parse(text, '.', out double number, out byte padding));
        Assert.Equal(text, NumberText.Spell(number, padding, '.'));
    }

    private static void AssertParsesAsTheRuntimeDoes(string text)
    {
        long expected = BitConverter.DoubleToInt64Bits(double.Parse(text, CultureInfo.InvariantCulture));
        foreach (char mark in ".,")
        {
            NumberForm form = NumberText.Parse(text.Replace('.', mark), mark, out double number, out _);
            Assert.True(form != NumberForm.None && BitConverter.DoubleToInt64Bits(number) == expected, text);
        }
    }
}
